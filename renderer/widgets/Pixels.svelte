<script lang="ts">
  import type { Rgba } from '../../core/decode/render';

  const { image }: { image: Rgba } = $props();
  let canvas: HTMLCanvasElement;

  $effect(() => {
    const { width, height, data } = image;
    Object.assign(canvas, { width, height })
      .getContext('2d')
      ?.putImageData(new ImageData(data, width, height), 0, 0);
  });
</script>

<canvas bind:this={canvas} aria-hidden="true"></canvas>
