/** SVG elements as plain data. A file is written from them, and the page makes its elements from them. */

export const SVG_NAMESPACE = 'http://www.w3.org/2000/svg';

type Attributes = Readonly<Record<string, string | number | undefined>>;

export interface Shape {
  readonly tag: string;
  readonly attributes: Attributes;
  /** A string is always text, and never markup. */
  readonly children: readonly (Shape | string)[];
}

export const shape = (tag: string, attributes: Attributes, ...children: (Shape | string)[]): Shape => ({
  tag,
  attributes,
  children,
});

export const tooltip = (text: string): Shape => shape('title', {}, text);

export const classes = (...names: (string | false | undefined)[]): string => names.filter(Boolean).join(' ');

export const rounded = (value: number): number => Math.round(10 * value) / 10;

export const moved = (x: number, y: number): string => `translate(${rounded(x)} ${rounded(y)})`;

/** XML cannot hold these at all, even escaped. */
const NOT_XML = /[\p{Cc}\p{Cs}\ufffe\uffff]/gu;

const escaped = (text: string): string =>
  text
    .replace(NOT_XML, (found) => (found === '\n' ? found : '\ufffd'))
    .replace(/[&<>"]/g, (found) => `&#${found.charCodeAt(0)};`);

export function markupOf({ tag, attributes, children }: Shape): string {
  const given = Object.entries(attributes).filter(([, value]) => value !== undefined);
  const written = given.map(([name, value]) => ` ${name}="${escaped(String(value))}"`).join('');
  const inside = children.map((child) => (typeof child === 'string' ? escaped(child) : markupOf(child))).join('');
  // Within text, a line end would show as a space.
  return `<${tag}${written}>${inside}</${tag}>${tag === 'tspan' ? '' : '\n'}`;
}
