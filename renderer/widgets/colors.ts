const ALIASES: Partial<Record<string, string>> = { Gr: 'G', Right: 'V', Depth: 'H' };
const KNOWN = ['Y', 'U', 'V', 'R', 'G', 'Gb', 'B', 'A', 'H'];

export const isChannel = (name: string): boolean => KNOWN.includes(name) || Object.hasOwn(ALIASES, name);

/** The theme's variable for a component, which has the same colour everywhere. */
export const colorVariable = (name: string): string => `--${ALIASES[name] ?? (KNOWN.includes(name) ? name : 'Y')}`;
export const colorOf = (name: string): string => `var(${colorVariable(name)})`;
