<script lang="ts">
  import { wholeMessage } from '../../core/model/finding';
  import { saved } from '../actions';
  import { call } from '../bridge';
  import { findings } from '../state/findings.svelte';
  import { frames } from '../state/frames.svelte';
  import { notices } from '../state/notices.svelte';
  import { readings } from '../state/readings.svelte';
  import { source } from '../state/source.svelte';

  const { close }: { close: () => void } = $props();

  async function save(): Promise<void> {
    const shown = [frames.steady, ...frames.earlier].filter((each) => each !== undefined).reverse();
    const held = shown.map(({ frame, claim }) => ({
      frame: { ...frame, data: frame.data.slice(), skipped: frame.skipped.slice() },
      claim,
    }));
    const found = [
      ...findings.list.map((each) => `${each.severity}: ${wholeMessage(each)}`),
      ...(source.problem ? [source.problem.cause] : []),
    ];
    close();
    saved(await call('saveReport', held, readings.changes, found));
  }
</script>

<p>
  <b class="warning">The report contains pictures:</b> the last three frames shown. Check what is in view before you share
  it.
</p>
<p class="muted">
  It is a zip file that also holds the device, its modes and controls, the findings and the ioctl log. Nothing is sent
  anywhere.
</p>
<div class="row buttons">
  <button onclick={close}>Cancel</button><button class="primary" onclick={() => notices.attempt(save)}>Save…</button>
</div>
