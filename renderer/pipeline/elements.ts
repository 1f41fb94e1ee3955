/** Shapes as the page's own elements. No markup is parsed, so a name stays text. */
import type { Attachment } from 'svelte/attachments';
import { shape, SVG_NAMESPACE, type Shape } from '../../core/pipeline/drawing/shape';
import { styleSheet } from '../../core/pipeline/drawing/style';

const tinted = (color: string): string => `color-mix(in srgb, var(${color}) 17%, var(--panel))`;

export const THEMED_STYLE = shape(
  'style',
  {},
  styleSheet({
    paper: 'var(--window)',
    card: 'var(--panel)',
    head: 'var(--raised)',
    sensor: tinted('--good'),
    video: tinted('--A'),
    border: 'color-mix(in srgb, var(--muted) 45%, var(--panel))',
    text: 'var(--text)',
    muted: 'var(--muted)',
    wire: 'var(--muted)',
    spare: 'color-mix(in srgb, var(--muted) 60%, var(--window))',
    accent: 'var(--accent)',
    error: 'var(--error)',
    warning: 'var(--warning)',
  }),
);

function elementOf({ tag, attributes, children }: Shape): SVGElement {
  const element = document.createElementNS(SVG_NAMESPACE, tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined) element.setAttribute(name, String(value));
  }
  element.append(...children.map((child) => (typeof child === 'string' ? child : elementOf(child))));
  return element;
}

export const holding =
  (shapes: readonly Shape[]): Attachment =>
  (parent) =>
    parent.replaceChildren(...shapes.map(elementOf));
