<script lang="ts">
  import type { Point } from '../../core/measure/sheet';
  import { ARROWS } from '../stage/pointer';
  import { useWorkspace } from '../workspace/context';
  import type { Corners } from '../workspace/measuring.svelte';

  const { measuring } = useWorkspace();

  /** `matrix` leads from the picture's pixels to the stage's. */
  const { corners, matrix }: { corners: Corners; matrix: DOMMatrix } = $props();
  /** From the pointer to the middle of the handle that it holds, in CSS pixels. */
  let grip: Point | undefined;

  function onStage(corner: Point): Point {
    const { x, y } = matrix.transformPoint(corner);
    return { x: x / devicePixelRatio, y: y / devicePixelRatio };
  }

  function place(index: number, { x, y }: Point): void {
    const to = matrix.inverse().transformPoint({ x: x * devicePixelRatio, y: y * devicePixelRatio });
    const moved: [Point, Point, Point, Point] = [...corners];
    moved[index] = { x: to.x, y: to.y };
    measuring.corners = moved;
  }

  function hold(event: PointerEvent, index: number): void {
    const { x, y } = onStage(corners[index]);
    (event.currentTarget as Element).setPointerCapture(event.pointerId);
    grip = { x: x - event.clientX, y: y - event.clientY };
  }

  function drag(event: PointerEvent, index: number): void {
    if (grip) place(index, { x: event.clientX + grip.x, y: event.clientY + grip.y });
  }

  function nudge(event: KeyboardEvent, index: number): void {
    const arrow = ARROWS[event.key];
    if (!arrow) return;
    event.preventDefault();
    const { x, y } = onStage(corners[index]);
    const step = event.altKey ? 10 : 1;
    place(index, { x: x + step * arrow.x, y: y + step * arrow.y });
  }
</script>

{#each corners as corner, index (index)}
  {@const { x, y } = onStage(corner)}
  <button
    aria-label="Corner {index + 1}"
    title="Drag this corner, or move it with the arrow keys"
    style:left="{x}px"
    style:top="{y}px"
    onpointerdown={(event) => hold(event, index)}
    onpointermove={(event) => drag(event, index)}
    onlostpointercapture={() => (grip = undefined)}
    onkeydown={(event) => nudge(event, index)}
  ></button>
{/each}

<style>
  button {
    position: absolute;
    z-index: 1;
    width: 20px;
    height: 20px;
    padding: 0;
    border: 0;
    border-radius: 50%;
    background: radial-gradient(closest-side, #0000 25%, #000 30%, #ffd84d 38% 58%, #000 66%, #0000 74%);
    cursor: move;
    touch-action: none;
    translate: -50% -50%;
  }
  button:hover {
    scale: 1.3;
  }
</style>
