import { ACTION_NAMES, ACTIONS, type Action } from '../../core/bridge/actions';

const NAMED_KEYS: Partial<Record<string, string>> = { ' ': 'Space', '+': '=' };
const TAKES_SPACE = 'button, input:not([type=range]), select, textarea';
const TAKES_LETTERS = 'input:not([type=range], [type=checkbox]), select, textarea';

/** On some layouts digits need Shift, and on others letters are not Latin. */
function keyName({ key, code }: KeyboardEvent): string {
  const digit = /^Digit(\d)$/.exec(code)?.[1];
  if (digit) return digit;
  if (key > '\u00ff') return code.replace('Key', '');
  return NAMED_KEYS[key] ?? (key.length === 1 ? key.toUpperCase() : key);
}

/** The action that a key press asks for. Plain keys stand aside for whatever has a use of its own for them. */
export function actionFor(event: KeyboardEvent): Action | undefined {
  const { key, altKey, shiftKey, target } = event;
  const hasControl = event.ctrlKey || event.metaKey;
  const element = target instanceof Element ? target : document.body;
  if (event.defaultPrevented || element.closest('[role=dialog], [role=menu]')) return undefined;
  const isPlain = !hasControl && !altKey && key !== 'F5';
  if (isPlain && element.matches(key === ' ' ? TAKES_SPACE : TAKES_LETTERS)) return undefined;
  const name = keyName(event);
  const parts = [hasControl && 'Ctrl', altKey && 'Alt', shiftKey && /^[A-Z]$/.test(name) && 'Shift', name];
  const pressed = parts.filter(Boolean).join('+');
  return ACTION_NAMES.find((action) => ACTIONS[action][2] === pressed);
}
