<script lang="ts">
  import type { Beat } from '../../core/analysis/timing';
  import { grouped } from '../../core/numbers';
  import { totalsText } from '../../core/progress-text';
  import { rateText } from '../../core/source';
  import { call } from '../bridge';
  import { Job } from '../state/job.svelte';
  import { source } from '../state/source.svelte';
  import Plot, { type Line } from '../widgets/Plot.svelte';

  const stored = new Job<Beat[]>();
  const { info, status } = $derived(source);
  const beats = $derived((source.isLive ? status?.beats : stored.value)?.slice(1) ?? []);

  $effect(() => {
    if (source.opened && !source.isLive) stored.request(undefined, () => call('pacing'));
  });

  const linesOf = (measure: (beat: Beat) => number): Line[] => [
    { name: 'all', color: '--accent', values: beats.map(measure) },
    {
      name: 'gaps',
      color: '--warning',
      asPoints: true,
      values: beats.map((beat) => (beat.dropped ? measure(beat) : null)),
    },
    {
      name: 'errors',
      color: '--error',
      asPoints: true,
      values: beats.map((beat) => (beat.flagged || !beat.bytes ? measure(beat) : null)),
    },
  ];
</script>

<div class="row grow timing" data-testid="timing">
  <div class="facts">
    {#if status}
      {@const { pace, latency } = status}
      <table>
        <tbody>
          <tr>
            <th scope="row">Rate</th><td>{pace.fps.toFixed(2)}{info?.fps ? ` of ${rateText(info.fps)}` : ''} fps</td>
          </tr>
          <tr><th scope="row">Jitter (σ)</th><td>{pace.jitter.toFixed(2)} ms</td></tr>
          <tr title="From the driver's timestamp to the dequeue">
            <th scope="row">Latency</th><td>{latency === undefined ? 'unknown' : `${latency.toFixed(1)} ms`}</td>
          </tr>
          <tr><th scope="row">Frames</th><td>{grouped(pace.frames)}</td></tr>
          <tr><th scope="row">Dropped</th><td class:warning={pace.dropped}>{grouped(pace.dropped)}</td></tr>
          <tr>
            <th scope="row">Flagged, empty</th><td class:error={pace.flagged + pace.empty}>
              {pace.flagged}, {pace.empty}
            </td>
          </tr>
        </tbody>
      </table>
    {:else}
      <p class="muted">
        {info?.totals
          ? `${totalsText(info.totals)}. The plots show its first frames.`
          : 'This file keeps no timestamps from a driver.'}
      </p>
    {/if}
  </div>
  <div class="column grow">
    <h3>Interval, ms</h3>
    <Plot label="Time between frames; dots mark gaps and errors" lines={linesOf(({ interval }) => interval)} />
  </div>
  <div class="column grow">
    <h3>Payload, kB</h3>
    <Plot label="Bytes in each frame" lines={linesOf(({ bytes }) => bytes / 1000)} />
  </div>
</div>

<style>
  .timing {
    align-items: stretch;
    gap: 10px;
    padding: 10px 8px 4px 12px;
  }
  .facts {
    flex: none;
    width: 200px;
  }
  h3 {
    padding-left: 46px;
  }
</style>
