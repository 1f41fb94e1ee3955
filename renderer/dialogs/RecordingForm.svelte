<script lang="ts">
  import type { RecordingOptions } from '../../core/bridge/bridge';
  import { callWindow } from '../bridge';
  import { notices } from '../window/notices.svelte';
  import NumberField from '../widgets/NumberField.svelte';
  import { useWorkspace } from '../workspace/context';

  const { recording } = useWorkspace();

  const { close }: { close: () => void } = $props();
  const { frames, seconds, bytes, compress, preRoll, onError } = $derived(recording.options);
  const set = (changes: RecordingOptions): void => void notices.attempt(() => recording.configure(changes));
  let folder = $state(callWindow('recordingFolder', false));
</script>

<div class="fields">
  <span>Folder</span>
  <div class="row">
    <p class="grow">{#await folder then path}{path}{/await}</p>
    <button onclick={() => (folder = callWindow('recordingFolder', true))}>Choose…</button>
  </div>
  <span>Stop after</span>
  <div class="row">
    <NumberField
      label="Frames"
      placeholder="frames"
      value={frames}
      onchange={(value) => set({ frames: value || undefined })}
    />
    <NumberField
      label="Seconds"
      placeholder="seconds"
      step="any"
      value={seconds}
      onchange={(value) => set({ seconds: value || undefined })}
    />
    <NumberField
      label="Megabytes"
      placeholder="MB"
      step="any"
      value={bytes && bytes / 1e6}
      onchange={(value) => set({ bytes: value ? value * 1e6 : undefined })}
    />
  </div>
  <label>
    <span>Compress (lossless)</span><input
      type="checkbox"
      bind:checked={() => !!compress, (value) => set({ compress: value })}
    />
  </label>
  <span>Pre-roll</span>
  <NumberField
    label="Seconds of pre-roll"
    placeholder="seconds to hold before Record is pressed"
    step="any"
    value={preRoll}
    onchange={(value) => set({ preRoll: value || undefined })}
  />
  <label>
    <span>Start at an error</span><input
      type="checkbox"
      disabled={!preRoll}
      bind:checked={() => !!onError, (value) => set({ onError: value })}
    />
  </label>
</div>
<p class="muted">
  With a pre-roll, Record also saves the seconds just gone (up to 1 GB), so a glitch can be kept after it is seen. The
  first bad frame (flagged, broken or missing) can start the recording for you.
</p>
<div class="row buttons"><button class="primary" onclick={close}>Done</button></div>
