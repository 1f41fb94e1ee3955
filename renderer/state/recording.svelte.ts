import type { BridgeEvent, RecordingOptions, RecordingStatus } from '../../core/bridge/bridge';
import { sentence } from '../../core/model/failure';
import { totalsText } from '../../core/model/progress-text';
import { withoutUndefined } from '../../core/model/reading';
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
