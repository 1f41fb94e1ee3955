import { Menu, type MenuItemConstructorOptions } from 'electron';
import { ACTION_NAMES, ACTIONS, type Action } from '../../core/bridge/actions';

const STARTS_GROUP: readonly Action[] = [
  'record',
  'export',
  'markIn',
  'rotate',
  'nextPlane',
  'theme',
  'pinFrame',
  'nextLayout',
  'showHex',
  'findBytes',
];

export function installMenu(run: (action: Action) => void): void {
  const item = (action: Action): MenuItemConstructorOptions[] => {
    const [, label, accelerator] = ACTIONS[action];
    // The page handles the keys, so that they stand aside while a field is being typed in.
    return [
      ...(STARTS_GROUP.includes(action) ? [{ type: 'separator' } as const] : []),
      { id: action, label, accelerator, registerAccelerator: false, click: () => run(action) },
    ];
  };
  const extras: Partial<Record<string, MenuItemConstructorOptions[]>> = {
    File: [{ type: 'separator' }, { role: 'quit' }],
    View: [{ role: 'togglefullscreen' }],
  };
  const menus = [...new Set(ACTION_NAMES.map((action) => ACTIONS[action][0]))];
  const submenu = (menu: string): MenuItemConstructorOptions[] => [
    ...ACTION_NAMES.filter((action) => ACTIONS[action][0] === menu).flatMap(item),
    ...(extras[menu] ?? []),
  ];
  Menu.setApplicationMenu(Menu.buildFromTemplate(menus.map((label) => ({ label, submenu: submenu(label) }))));
}
