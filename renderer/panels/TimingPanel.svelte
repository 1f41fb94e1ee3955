<script lang="ts">
  import type { Beat, Pace } from '../../core/analysis/timing';
  import { counted, grouped } from '../../core/common/numbers';
  import { totalsText } from '../../core/model/progress-text';
  import { rateText } from '../../core/model/source';
  import { Job } from '../workspace/job.svelte';
  import Plot, { type Line } from '../widgets/Plot.svelte';
  import TimingClock from './TimingClock.svelte';
  import { useWorkspace } from '../workspace/context';

  const { source, call } = useWorkspace();

  const stored = new Job<{ epoch: number; beats: readonly Beat[]; pace?: Pace }>();
  const { info, status, opened, isLive } = $derived(source);
  const ofFile = $derived(stored.value?.epoch === opened?.epoch ? stored.value : undefined);
  /** Only recordings and bus captures have marks. Other files' times are made up from their rate. */
  const isTimed = $derived(isLive || info?.marks !== undefined);
  const timing = $derived(isLive ? status : ofFile);
  const pace = $derived(isTimed ? timing?.pace : undefined);
  const beats = $derived(timing?.beats ?? []);
  const isUsb = $derived(info?.usb !== undefined || info?.device?.driver === 'uvcvideo');

  $effect(() => {
    if (!opened || isLive) return;
    const { epoch } = opened;
    stored.request(undefined, async () => ({ epoch, ...(await call('pacing')) }));
  });

  function linesOf(name: string, measure: (beat: Beat) => number | null): Line[] {
    const dots = (name: string, color: string, isMarked: (beat: Beat) => boolean | undefined): Line[] => {
      const values = beats.map((beat) => (isMarked(beat) ? measure(beat) : null));
      return beats.some(isMarked) ? [{ name, color, values, asPoints: true }] : [];
    };
    return [
      { name, color: '--accent', values: beats.map(measure) },
      ...dots('gap', '--warning', ({ dropped, wasLate }) => dropped > 0 && !wasLate),
      ...dots('read late', '--text', ({ dropped, wasLate }) => dropped > 0 && wasLate),
      ...dots('error', '--error', ({ flagged, bytes }) => flagged || bytes === 0),
    ];
  }

  const intervals = $derived.by((): Line[] => {
    const [arrival, ...dots] = linesOf('arrival', ({ interval }) => interval || null);
    const values = beats.map(({ sensorInterval }) => sensorInterval ?? null);
    return [arrival, ...(pace?.clock ? [{ name: 'sensor', color: '--good', values }] : []), ...dots];
  });
</script>

<div class="row grow timing" data-testid="timing">
  <div class="facts scroll">
    {#if pace}
      {@const isPart = !isLive && pace.frames !== info?.totals?.frames}
      <h3>{isPart ? `First ${counted(pace.frames, 'arrival')}` : 'Arrivals'}</h3>
      <table aria-label="By the arrivals">
        <tbody>
          <tr>
            <th scope="row">Rate</th><td>
              {pace.fps ? pace.fps.toFixed(2) : '?'}{info?.fps ? ` of ${rateText(info.fps)}` : ''} fps
            </td>
          </tr>
          <tr><th scope="row">Jitter (σ)</th><td>{pace.jitter.toFixed(2)} ms</td></tr>
          {#if status}
            <tr title="From the driver's timestamp to the dequeue">
              <th scope="row">Latency</th>
              <td>{status.latency === undefined ? 'unknown' : `${status.latency.toFixed(1)} ms`}</td>
            </tr>
          {/if}
          <tr><th scope="row">Frames</th><td>{grouped(pace.frames)}</td></tr>
          <tr><th scope="row">Dropped</th><td class:warning={pace.dropped}>{grouped(pace.dropped)}</td></tr>
          <tr>
            <th scope="row">Flagged, empty</th><td class:error={pace.flagged + pace.empty}>
              {pace.flagged}, {pace.empty}
            </td>
          </tr>
        </tbody>
      </table>
      {#if isPart && info?.totals}<p class="muted">In all: {totalsText(info.totals)}.</p>{/if}
    {:else if info?.totals}
      <p class="muted">{totalsText(info.totals)}.</p>
    {:else if !isTimed}
      <p class="muted">This file keeps no timestamps from a driver.</p>
    {/if}
  </div>
  {#if pace?.frames}
    <div class="facts scroll" data-testid="clock"><TimingClock {pace} {isUsb} /></div>
  {/if}
  <div class="column grow intervals">
    <div class="row heading">
      <h3>Interval, ms</h3>
      {#each intervals as { name, color, asPoints } (name)}
        <span class="key muted"><i class:dot={asPoints} style:background="var({color})"></i>{name}</span>
      {/each}
    </div>
    <Plot label="Time between frames, on arrival and at the sensor; dots mark gaps and errors" lines={intervals} />
  </div>
  <div class="column grow">
    <div class="row heading"><h3>Payload, kB</h3></div>
    <Plot label="Bytes in each frame" lines={linesOf('payload', ({ bytes }) => bytes / 1000)} />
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
    margin-right: 6px;
  }
  .facts :global(table) {
    min-width: 180px;
    white-space: nowrap;
  }
  .facts :global(p) {
    width: 190px;
  }
  .intervals {
    flex-grow: 1.7;
  }
  .heading {
    flex: none;
    flex-wrap: wrap;
    gap: 0 8px;
    padding-left: 46px;
    white-space: nowrap;
  }
  .key {
    font-size: 11px;
  }
  i {
    display: inline-block;
    width: 10px;
    height: 2px;
    margin-right: 4px;
    vertical-align: middle;
  }
  .dot {
    width: 6px;
    height: 6px;
    border-radius: 50%;
  }
</style>
