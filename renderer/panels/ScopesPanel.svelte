<script lang="ts">
  import { vectorPlace, type Profile, type ScopeKind } from '../../core/analysis/scopes';
  import type { Rgba } from '../../core/decode/render';
  import { Job } from '../workspace/job.svelte';
  import { colorVariable } from '../widgets/colors';
  import Pixels from '../widgets/Pixels.svelte';
  import Plot from '../widgets/Plot.svelte';
  import { useWorkspace } from '../workspace/context';

  const { frames, inspected, playback, view, crew } = useWorkspace();

  const KINDS = { waveform: 'Waveform', parade: 'RGB parade', profile: 'Line profile' } as const;
  const TARGETS = { R: [1, 0, 0], Yl: [1, 1, 0], G: [0, 1, 0], Cy: [0, 1, 1], B: [0, 0, 1], Mg: [1, 0, 1] };

  let kind = $state<keyof typeof KINDS>('waveform');
  let [traceHeight, vectorsHeight] = $state([0, 0]);
  const raster = $derived(inspected.main?.raster);
  const row = $derived(Math.min((raster?.height ?? 1) - 1, view.probed?.y ?? (raster?.height ?? 0) >> 1));
  const encoding = $derived(raster?.color.ycbcrEnc ?? 1);
  const place = $derived(vectorPlace(encoding));
  const rest = (took: number): number => (playback.isPaused ? 0 : 3 * took);
  const trace = new Job<Rgba>(rest);
  const vectors = new Job<Rgba>(rest);
  const profile = new Job<Profile[]>();

  const withGaps = (values: Float64Array): (number | null)[] =>
    Array.from(values, (value) => (Number.isNaN(value) ? null : value));

  function draw(job: Job<Rgba>, which: ScopeKind, height: number): void {
    const picture = raster?.picture;
    if (picture)
      job.request(frames.steady, () => crew.analyst.call('scope', picture, which, height * devicePixelRatio));
  }

  $effect(() => draw(vectors, 'vectorscope', vectorsHeight));
  $effect(() => {
    if (kind !== 'profile') return draw(trace, kind, traceHeight);
    const picture = raster?.picture;
    const y = row;
    if (picture) profile.request(frames.steady, () => crew.analyst.call('profile', picture, y));
  });
</script>

<div class="scopes row grow">
  <div class="column grow">
    <div class="row tools">
      {#each Object.entries(KINDS) as [name, label] (name)}
        <button class="quiet" aria-pressed={kind === name} onclick={() => (kind = name as typeof kind)}>{label}</button>
      {/each}
      {#if kind === 'profile'}<span class="muted">Stored samples along row {row}</span>{/if}
    </div>
    {#if kind === 'profile'}
      <Plot
        label="Samples along row {row}"
        lines={(profile.value ?? []).map(({ name, values }) => ({
          name,
          values: withGaps(values),
          color: colorVariable(name),
        }))}
        marks={view.probed ? [view.probed.x] : []}
      />
    {:else}
      <div class="screen trace grow" bind:clientHeight={traceHeight} role="img" aria-label={KINDS[kind]}>
        {#each [100, 75, 50, 25, 0] as level (level)}<span class="level" style:top="{100 - level}%">
            {level}
          </span>{/each}
        {#if trace.value}<Pixels image={trace.value} />{/if}
      </div>
    {/if}
  </div>
  <div
    class="screen vectors"
    bind:clientHeight={vectorsHeight}
    role="img"
    aria-label="Vectorscope, with targets for 75% and 100% colour bars"
  >
    <svg viewBox="0 0 100 100">
      <circle cx="50" cy="50" r="49.5" />
      <path d="M50 0v100M0 50h100" />
      {#each Object.entries(TARGETS) as [name, [r, g, b]] (name)}
        {#each [0.75, 1] as level (level)}
          {@const [x, y] = place([level * r, level * g, level * b])}
          <rect x={100 * x - 2.5} y={100 * y - 2.5} width="5" height="5" />
        {/each}
        {@const [x, y] = place([0.55 * r, 0.55 * g, 0.55 * b])}
        <text x={100 * x} y={100 * y + 2}>{name}</text>
      {/each}
    </svg>
    {#if vectors.value}<Pixels image={vectors.value} />{/if}
  </div>
</div>

<style>
  .scopes {
    align-items: stretch;
    gap: 0;
    container-type: size;
  }
  .tools {
    gap: 2px;
  }
  .screen {
    position: relative;
    background: #101010;
    box-shadow: 0 0 0 4px #101010;
    border-radius: 1px;
  }
  .trace {
    margin: 6px 14px 14px 40px;
  }
  .vectors {
    flex: none;
    width: calc(100cqh - 28px);
    margin: 14px 14px 14px 4px;
  }
  .screen :global(:is(canvas, svg)) {
    position: absolute;
    width: 100%;
    height: 100%;
    overflow: visible;
  }
  .level {
    position: absolute;
    right: 0;
    left: 0;
    height: 0;
    border-top: 1px solid #333;
    color: var(--muted);
    font-size: 10px;
    line-height: 0;
    text-indent: -28px;
  }
  svg {
    fill: none;
    stroke: #3c3c3c;
    stroke-width: 0.5;
  }
  rect {
    stroke: #8a8a8a;
  }
  text {
    fill: #a8a8a8;
    stroke: none;
    font-size: 6px;
    text-anchor: middle;
  }
</style>
