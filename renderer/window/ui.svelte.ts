import type { Preferences } from '../../core/bridge/preferences';
import { callWindow } from '../bridge';

export type DialogName = 'palette' | 'export' | 'recording' | 'report' | 'doctor' | 'board';

/** The window's own state: panels, dialogs and preferences. */
class Ui {
  preferences = $state.raw<Preferences>({ theme: 'dark', panels: {}, sidePanel: 'reading', bottomPanel: 'hex' });
  dialog = $state<DialogName>();
  showsSide = $state(true);
  showsBottom = $state(true);
  /** The Measure view takes the place of the bottom panels. */
  showsMeasure = $state(false);
  readonly isMeasuring = $derived(this.showsMeasure && this.showsBottom);
  /** Set to ask the hex view for the keyboard. */
  wantsSearch = $state(false);
  /** The panels wait for the first picture, or for a moment if none comes. */
  hasStarted = $state(false);
  noteComplete = (): void => undefined;
  /** Resolves once the panels are there. Work that only they need waits for it. */
  readonly complete = new Promise<void>((resolve) => (this.noteComplete = resolve));

  prefer(changes: Partial<Preferences>): void {
    this.preferences = { ...this.preferences, ...changes };
    const { theme, panels, sidePanel, bottomPanel } = this.preferences;
    // Preferences that cannot be saved still hold for this run.
    callWindow('savePreferences', { theme, panels, sidePanel, bottomPanel }).catch(() => undefined);
  }

  showSide(sidePanel: string): void {
    this.showsSide = true;
    this.prefer({ sidePanel });
  }

  showBottom(bottomPanel: string): void {
    this.showsBottom = true;
    this.showsMeasure = false;
    this.prefer({ bottomPanel });
  }

  toggleMeasure(): void {
    this.showsMeasure = !this.isMeasuring;
    this.showsBottom = true;
  }
}

export const ui = new Ui();
