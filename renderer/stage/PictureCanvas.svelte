<script lang="ts">
  import { attempt, sentence } from '../../core/model/failure';
  import { notices } from '../window/notices.svelte';
  import { ui } from '../window/ui.svelte';
  import type { Layer } from '../workers/scene';
  import { useWorkspace } from '../workspace/context';
  import type { Shown } from '../workspace/shown';
  import { Painting } from './painting';

  const { shown, layers }: { shown?: Shown; layers: readonly Layer[] } = $props();
  const { id, crew, view } = useWorkspace();

  /** A frame that crashes the painter would do so again, so it is not tried again at once. */
  const RETRY_MILLISECONDS = 1000;

  let canvas = $state<HTMLCanvasElement>();
  /** A canvas can be handed over only once, so a new painter needs a new one. */
  let crashes = $state(0);
  let background = $state<string>();
  let hasPainted = false;

  function announce(painted: Shown | undefined): void {
    if (painted && !hasPainted) {
      hasPainted = true;
      requestAnimationFrame(() => setTimeout(() => (ui.hasStarted = true)));
    }
    // Tests and the benchmark listen for this.
    const detail = painted && { workspace: id, index: painted.index, takenAt: painted.takenAt };
    canvas?.dispatchEvent(new CustomEvent('painted', { bubbles: true, detail }));
  }

  const painting = new Painting(crew.painter, announce);

  $effect(() => {
    crew.painter.onCrash = ({ problem }) => {
      notices.say({ text: sentence(problem) });
      setTimeout(() => crashes++, RETRY_MILLISECONDS);
    };
    return () => (crew.painter.onCrash = undefined);
  });

  $effect(() => {
    void ui.preferences.theme;
    background = getComputedStyle(document.documentElement).getPropertyValue('--stage');
  });

  $effect(() => {
    const handed = canvas?.transferControlToOffscreen();
    if (handed) void attempt(() => crew.painter.call('attach', handed));
  });

  $effect(() => {
    const scene = canvas && background && { ...view.stage, background, layers };
    if (scene) painting.request(shown, scene);
  });
</script>

{#key crashes}<canvas bind:this={canvas} data-testid="picture"></canvas>{/key}

<style>
  canvas {
    position: absolute;
    inset: 0;
    width: 100%;
    height: 100%;
  }
</style>
