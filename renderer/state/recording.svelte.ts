import type { BridgeEvent, RecordingOptions, RecordingStatus } from '../../core/bridge';
import { sentence } from '../../core/failure';
import { totalsText } from '../../core/progress-text';
import { withoutUndefined } from '../../core/reading';
import { call } from '../bridge';
import { notices } from './notices.svelte';
import { source } from './source.svelte';

class Recording {
  /** Present while a file is being written. */
  status = $state.raw<RecordingStatus>();
  options = $state.raw<RecordingOptions>({});

  toggle(): Promise<void> {
    return call(this.status ? 'stopRecording' : 'startRecording');
  }

  configure(changes: RecordingOptions): Promise<void> {
    return call('setRecordingOptions', (this.options = withoutUndefined({ ...this.options, ...changes })));
  }

  finished({ path, totals, problem }: BridgeEvent & { type: 'recorded' }): void {
    this.status = undefined;
    if (problem) notices.say({ text: sentence(problem), isError: true });
    if (path && totals)
      notices.say({
        text: `Saved ${path}: ${totalsText(totals)}.`,
        offer: { label: 'Open', run: () => source.open({ paths: [path] }) },
      });
  }
}

export const recording = new Recording();
