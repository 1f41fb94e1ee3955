import { tick } from 'svelte';
import type * as Parts from './later-parts';
import { ui } from './ui.svelte';

/** Most of the page's code loads only after the first picture. Each part's place is kept free until then. */
class Later {
  parts = $state.raw<typeof Parts>();

  async load(): Promise<void> {
    this.parts = await import('./later-parts');
    await tick();
    // Tests and the benchmark look for this.
    performance.mark('panels');
    ui.noteComplete();
  }
}

export const later = new Later();
