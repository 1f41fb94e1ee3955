import type { UnitControl } from '../../core/usb/unit-controls';

/** The way to a camera that is plugged in. */
export interface UnitAccess {
  readonly read: (device: string, unit: number) => Promise<UnitControl[]>;
  readonly write: (device: string, setting: string) => Promise<UnitControl[]>;
}
