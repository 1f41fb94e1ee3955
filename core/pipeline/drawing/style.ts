/** The drawing's style sheet. A file gets plain colours, since many viewers of SVG know no CSS variables. */
import { FONT_SIZES } from './cards';

export const PAPER = {
  paper: '#f7f8fa',
  card: '#ffffff',
  head: '#eceef2',
  sensor: '#dcf2e1',
  video: '#ece3fa',
  border: '#c3c8d0',
  text: '#1b1d21',
  muted: '#565d68',
  wire: '#565d68',
  spare: '#9aa1ac',
  accent: '#1667c7',
  error: '#c62a20',
  warning: '#9a6200',
};

export type Palette = typeof PAPER;

const SANS = "'Inter Variable', Inter, 'Helvetica Neue', Arial, 'Liberation Sans', sans-serif";
const MONO = "'JetBrains Mono Variable', 'JetBrains Mono', 'DejaVu Sans Mono', Menlo, Consolas, monospace";

/** For what is inside an element of the class `media-graph`. */
export function styleSheet(colors: Palette): string {
  const { paper, card, head, sensor, video, border, text, muted, wire, spare, accent, error, warning } = colors;
  const rules = {
    text: `font-family: ${MONO}; font-variant-ligatures: none; fill: ${text}`,
    '.name': `font-family: ${SANS}; font-size: ${FONT_SIZES.title}px; font-weight: 600`,
    '.heading': `font-family: ${SANS}; font-size: 16px; font-weight: 600`,
    '.line': `font-size: ${FONT_SIZES.line}px`,
    '.detail': `font-size: ${FONT_SIZES.detail}px; fill: ${muted}`,
    '.wrong-error': `fill: ${error}; font-weight: 700`,
    '.wrong-warning': `fill: ${warning}; font-weight: 700`,

    '.body': `fill: ${card}`,
    '.area': 'fill: none',
    '.head': `fill: ${head}`,
    '.sensor .head': `fill: ${sensor}`,
    '.video .head': `fill: ${video}`,
    '.rule': `stroke: ${border}; stroke-opacity: 0.6`,
    '.outline': `fill: none; stroke: ${border}`,
    '.way .outline': `stroke: ${accent}; stroke-width: 1.5`,
    '.focus .outline': `stroke: ${accent}; stroke-width: 3`,
    '.idle .body': `fill: ${paper}`,
    '.idle .head': `fill: ${paper}`,
    '.idle text': `fill: ${muted}`,
    '.port rect': `fill: ${card}; stroke: ${spare}`,
    '.port text': `font-size: ${FONT_SIZES.detail}px`,
    '.port.way rect': `fill: ${accent}; stroke: ${accent}`,
    '.port.way text': `fill: ${card}; font-weight: 700`,

    '.wire': `fill: none; stroke: ${wire}; stroke-width: 2`,
    '.wire.immutable': 'stroke-width: 4.5',
    '.wire.disabled': `stroke: ${spare}; stroke-width: 1; stroke-dasharray: 4 3`,
    '.idle .wire': `stroke: ${spare}`,
    '.wire.way': `stroke: ${accent}`,
    '.wire.fault-warning': `stroke: ${warning}`,
    '.wire.fault-error': `stroke: ${error}`,
    '.wire.disabled.fault-error': 'stroke-width: 2',
    '.bore': `fill: none; stroke: ${paper}; stroke-width: 1.5`,
    '.halo': 'fill: none; stroke-width: 12; stroke-opacity: 0.16',
    '.halo.way': `stroke: ${accent}`,
    '.halo.fault-warning': `stroke: ${accent}`,
    '.halo.fault-error': `stroke: ${error}`,
    '.hub rect': `fill: ${paper}; stroke: ${spare}`,
    '.sign path': `fill: none; stroke: ${card}; stroke-width: 1.6; stroke-linecap: round`,
    '.sign-error circle': `fill: ${error}`,
    '.sign-warning circle': `fill: ${warning}`,
  };
  return Object.entries(rules)
    .map(([selector, declarations]) => `.media-graph ${selector} { ${declarations} }\n`)
    .join('');
}
