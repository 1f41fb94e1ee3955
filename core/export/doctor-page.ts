/** The report as one HTML file, which loads nothing and runs nothing. */
import { modeText } from '../diagnosis/stream/clues';
import { causeText, type Finding } from '../model/finding';
import type { Control } from '../model/source';
import { cameraName, factsOf } from '../diagnosis/doctor/facts';
import {
  modeOfTrial,
  toneOf,
  TRIAL_COLUMNS,
  trialCells,
  type DoctorReport,
  type Trial,
} from '../diagnosis/doctor/report';
import { systemFacts, type SystemReport } from '../diagnosis/system/report';

export interface PageOptions {
  readonly hasPictures: boolean;
  /** Like "Planescope 0.2.0, 2026-01-31 14:05 UTC". */
  readonly byline: string;
}

class Markup {
  constructor(readonly text: string) {}
}

type Part = string | number | Markup | readonly Markup[] | false | undefined;

function textOf(part: Part): string {
  if (part === false || part === undefined) return '';
  if (part instanceof Markup) return part.text;
  if (typeof part === 'object') return part.map(textOf).join('\n');
  return String(part).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** Whatever is put in is escaped, unless it was itself made here. */
const markup = (pieces: TemplateStringsArray, ...parts: Part[]): Markup =>
  new Markup(pieces.map((piece, index) => piece + textOf(parts[index])).join(''));

const STYLE = new Markup(`
:root { color-scheme: light dark; --line: #8884; --muted: light-dark(#555, #a8a8a8); --good: light-dark(#17682a, #79d48a);
  --warning: light-dark(#7d5400, #f0c05a); --error: light-dark(#b3261e, #ff8f87); --note: light-dark(#0a58ad, #74b4ff); }
body { max-width: 960px; margin: 32px auto; padding: 0 20px; font: 15px/1.5 system-ui, sans-serif; overflow-wrap: anywhere; }
h1 { margin: 0; font-size: 26px; }
h2 { margin: 32px 0 8px; font-size: 17px; }
p, ul { margin: 4px 0; }
table { width: 100%; border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums; }
th, td { padding: 4px 16px 4px 0; border-bottom: 1px solid var(--line); text-align: left; }
table:not(.modes) th:first-child { width: 25%; }
th, figcaption, .muted { color: var(--muted); font-weight: 400; }
.modes :is(th, td):not(:last-child) { white-space: nowrap; }
.verdict { margin: 20px 0; padding: 14px 18px; border-radius: 8px; background: #8881; font-size: 17px; }
.finding { margin: 14px 0; padding-left: 12px; border-left: 3px solid var(--tone); }
.finding b, .modes td:last-child { color: var(--tone); }
.finding b { text-transform: capitalize; }
.good { --tone: var(--good); } .warning { --tone: var(--warning); } .error { --tone: var(--error); } .note { --tone: var(--note); }
code, pre { font-size: 13px; white-space: pre-wrap; }
li code { display: block; }
figure { display: inline-block; margin: 0 12px 12px 0; font-size: 13px; }
img { display: block; }
`);

function trialRow(trial: Trial): Markup {
  const cells = trialCells(trial).map((cell) => markup`<td>${cell}</td>`);
  return markup`<tr class="${toneOf(trial)}">${cells}</tr>`;
}

function findingBlock(found: Finding): Markup {
  const { severity, confidence, message, remedies = [] } = found;
  const cause = causeText(found);
  const items = remedies.map(
    ({ text, command }) => markup`<li>${text}${command && markup`<code>${command}</code>`}</li>`,
  );
  return markup`<div class="finding ${severity}">
<p><b>${severity}${confidence && ` (${confidence})`}</b> ${message}</p>
${cause && markup`<p>Cause: ${cause}.</p>`}${items.length > 0 && markup`<p>Try, best first:</p><ul>${items}</ul>`}</div>`;
}

function figure(trial: Trial): Markup {
  const name = modeText(modeOfTrial(trial));
  return markup`<figure><img alt="${name}" src="data:image/png;base64,${trial.picture}"><figcaption>${name}</figcaption></figure>`;
}

function controlRow({ name, value, default: usual, problem }: Control): Markup {
  const shown = problem ?? (Array.isArray(value) ? `${value.length} values` : String(value ?? ''));
  return markup`<tr><td>${name}</td><td>${shown}</td><td>${usual ?? ''}</td></tr>`;
}

const section = (title: string, parts: readonly Markup[], wrap = (all: readonly Markup[]): Part => all): Part =>
  parts.length > 0 && markup`<h2>${title}</h2>\n${wrap(parts)}`;

const factRows = (facts: readonly (readonly [string, string])[]): Markup[] =>
  facts.map(([name, value]) => markup`<tr><th>${name}</th><td>${value}</td></tr>`);

const plainTable = (rows: readonly Markup[]): Markup => markup`<table>${rows}</table>`;

function page(title: string, body: Markup): string {
  return markup`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<meta name="viewport" content="width=device-width">
<title>${title}</title>
<style>${STYLE}</style>
${body}
</html>
`.text;
}

export function reportPage(report: DoctorReport, { hasPictures, byline }: PageOptions): string {
  const { verdict, modes, findings, controls, evidence } = report;
  const heads = (names: readonly string[]): Markup => markup`<tr>${names.map((name) => markup`<th>${name}</th>`)}</tr>`;
  const pictured = hasPictures ? modes.filter(({ picture }) => picture) : [];
  const log = (evidence.log ?? []).map((line) => markup`${line}`);
  const body = markup`<h1>${cameraName(report)}</h1>
<p class="muted">${byline}. This report has ${pictured.length > 0 ? 'pictures from the camera' : 'no pictures'}.</p>
<p class="verdict">${verdict}</p>
${section('Findings', findings.map(findingBlock))}
${section('Nominal and measured rates', modes.map(trialRow), (rows) => markup`<table class="modes">${heads(TRIAL_COLUMNS)}${rows}</table>`)}
${section('Pictures', pictured.map(figure))}
${section('Camera and system', factRows(factsOf(report)), plainTable)}
${section('Controls', controls.map(controlRow), (rows) => markup`<table>${heads(['Name', 'Value', 'Default'])}${rows}</table>`)}
${section("The kernel's log", log, (lines) => markup`<pre>${lines}</pre>`)}`;
  return page(`${cameraName(report)}: camera report`, body);
}

export function systemPage({ system, findings, verdict }: SystemReport, byline: string): string {
  const tables = systemFacts(system).map(
    ([heading, facts]) => markup`${section(heading, factRows(facts), plainTable)}`,
  );
  const body = markup`<h1>This computer</h1>
<p class="muted">${byline}.</p>
<p class="verdict">${verdict}</p>
${section('Findings', findings.map(findingBlock))}
${tables}`;
  return page('System report', body);
}
