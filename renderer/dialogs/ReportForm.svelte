<script lang="ts">
  import { wholeMessage } from '../../core/model/finding';
  import { saved } from '../window/actions';
  import { notices } from '../window/notices.svelte';
  import { useWorkspace } from '../workspace/context';

  const { findings, frames, readings, source, call, inspected, stretch } = useWorkspace();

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
    const changes = { ...readings.changes, ...(inspected.main && stretch.changesFor(inspected.main.reading)) };
    close();
    saved(await call('saveReport', held, changes, found));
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
