<script lang="ts">
  import { untrack } from 'svelte';
  import Plot from '../widgets/Plot.svelte';

  const TRACE_LENGTH = 150;
  /** A score wavers by about this much on a still scene. */
  const AS_GOOD = 0.98;

  /** `turn` is another object for each new score, which may equal the last. It is absent while the score is stale. */
  const { score, best, turn }: { score: number; best: number; turn?: object } = $props();
  let trace = $state.raw<readonly (number | null)[]>(new Array<null>(TRACE_LENGTH).fill(null));

  const share = $derived(best > 0 ? score / best : 0);
  const percent = $derived(Math.round(100 * share));
  const digits = $derived(Math.max(0, Math.min(6, 2 - Math.floor(Math.log10(best || 1)))));
  const lines = $derived([
    { name: 'score', color: '--accent', values: trace },
    { name: 'best', color: '--muted', values: trace.map(() => best), isDashed: true },
  ]);

  $effect(() => {
    if (turn) trace = [...untrack(() => trace).slice(1), score];
  });
</script>

<div class="score column grow" class:peak={share >= AS_GOOD} data-testid="score">
  <div class="numbers row">
    <b class="grow">{score.toFixed(digits)}</b>
    <div class="column"><span class="muted">of the best</span><strong>{percent}%</strong></div>
    <div class="column"><span class="muted">best so far</span><strong>{best.toFixed(digits)}</strong></div>
  </div>
  <div class="bar" role="meter" aria-label="Share of the best so far" aria-valuenow={percent}>
    <div style:scale="{share} 1"></div>
  </div>
  <Plot label="The last scores" {lines} isBare />
</div>

<style>
  .score {
    --tone: var(--accent);
    gap: 8px;
    padding: 4px 20px 10px;
    container-type: size;
  }
  .peak {
    --tone: var(--good);
  }
  .numbers {
    flex: none;
    gap: 4cqw;
    align-items: end;
    line-height: 1;
  }
  b {
    color: var(--tone);
    font-size: min(46cqh, 17cqw);
    letter-spacing: -0.03em;
  }
  .numbers .column {
    flex: none;
    gap: 4px;
    padding-bottom: 0.6em;
    text-align: right;
  }
  strong {
    font-size: min(20cqh, 7cqw);
    font-weight: 600;
  }
  .bar {
    flex: none;
    height: 15cqh;
    overflow: hidden;
    border-radius: 6px;
    background: var(--raised);
  }
  .bar div {
    height: 100%;
    background: var(--tone);
    transform-origin: left;
  }
</style>
