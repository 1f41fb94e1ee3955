/** What the window cannot do without. */
import { Failure, problemOf, sentence } from '../../core/model/failure';

/** The smallest module that needs SIMD: its header, and one function type that takes a v128. */
const SIMD_MODULE = Uint8Array.of(0, 0x61, 0x73, 0x6d, 1, 0, 0, 0, 1, 5, 1, 0x60, 1, 0x7b, 0);

export function checkNeeds(): void {
  if (!('planescope' in window))
    throw new Failure(
      'unsupported',
      "This Electron did not run the window's preload script",
      'install Planescope again',
    );
  if (!('WebAssembly' in window) || !WebAssembly.validate(SIMD_MODULE))
    throw new Failure(
      'unsupported',
      'This Electron has no WebAssembly SIMD, which the decoders need',
      'start it without --jitless, on a processor with SSE4.1 or NEON',
    );
}

/** In plain elements, since the rest of the page may be what failed. */
export function explainFailedStart(error: unknown): void {
  const lines = [
    ['h1', 'Planescope cannot start'],
    ['p', sentence(problemOf(error))],
    ['p', 'Run "planescope doctor" in a terminal to check this system.'],
  ];
  const alert = Object.assign(document.createElement('main'), { role: 'alert' });
  Object.assign(alert.style, { display: 'grid', gap: '12px', padding: '48px', userSelect: 'text' });
  alert.append(...lines.map(([tag, textContent]) => Object.assign(document.createElement(tag), { textContent })));
  document.body.replaceChildren(alert);
}
