/** The virtual camera's names, and the faults that it can play. */

export const VIRTUAL = 'virtual';

/** In the order of the `fault` control's menu, after "None". */
export const VIRTUAL_FAULTS = [
  { name: 'dim-light', label: 'Dim light', symptom: 'The rate falls to a third' },
  { name: 'skipped-frames', label: 'Skipped frames', symptom: 'The picture stutters' },
  { name: 'lost-packets', label: 'Lost packets', symptom: 'Some frames are broken' },
  { name: 'frozen', label: 'Frozen', symptom: 'Frames come, but the picture stands still' },
  { name: 'flicker', label: 'Flicker', symptom: 'Dark bands roll through the picture' },
  { name: 'failing-control', label: 'Failing control', symptom: 'One control does not answer' },
] as const;

export type VirtualFault = (typeof VIRTUAL_FAULTS)[number]['name'];

export const virtualPath = (fault: VirtualFault): string => `${VIRTUAL}:${fault}`;

/** Also for a fault that does not exist, so that opening it can say which do. */
export const isVirtual = (path: string): boolean => path === VIRTUAL || path.startsWith(`${VIRTUAL}:`);
