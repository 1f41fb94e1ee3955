<script lang="ts">
  import type { Pace, SensorPace } from '../../core/analysis/timing';

  const { pace, isUsb }: { pace: Pace; isUsb: boolean } = $props();
  const { clock, sendsPts, frames } = $derived(pace);

  const milliseconds = (value: number | undefined): string =>
    value === undefined ? 'unknown' : `${value.toFixed(1)} ms`;

  function driftText({ driftPpm, driftErrorPpm = 0, measuredHz }: SensorPace): string {
    if (measuredHz !== undefined) return 'unknown';
    if (driftPpm === undefined) return 'needs 10 s of SCR';
    return `${driftPpm > 0 ? '+' : ''}${Math.round(driftPpm)} ± ${Math.ceil(driftErrorPpm)} ppm`;
  }

  const absence = $derived.by(() => {
    if (sendsPts === false) return 'The camera sends no clock (PTS), so only the arrivals can be timed.';
    if (sendsPts && frames < 3) return 'There are too few frames to read it by.';
    if (sendsPts) return 'The camera sends a clock (PTS), but it is stuck, erratic or of unknown rate.';
    return isUsb
      ? "No clock has come from the camera's metadata node, so only the arrivals can be timed."
      : 'This source sends no clock of its own.';
  });
</script>

<h3>Camera's clock</h3>
{#if clock}
  <table aria-label="By the camera's clock">
    <tbody>
      <tr title="By PTS, counting the frames that were dropped on the way">
        <th scope="row">Sensor's rate</th><td>{clock.sensorFps.toFixed(2)} fps</td>
      </tr>
      <tr><th scope="row">Jitter (σ)</th><td>{clock.sensorJitter.toFixed(2)} ms</td></tr>
      <tr title="From the start of capture to the first payload">
        <th scope="row">In the camera</th><td>{milliseconds(clock.cameraDelay)}</td>
      </tr>
      <tr title="From the start of capture to the dequeue, or in a bus capture to the last payload">
        <th scope="row">Latency</th><td>{milliseconds(clock.latency)}</td>
      </tr>
      <tr title="How much faster than declared the camera's clock runs, by this computer's">
        <th scope="row">Drift</th><td>{driftText(clock)}</td>
      </tr>
      {#if clock.measuredHz !== undefined}
        <tr title="Its descriptors give another rate or none, so the times rest on this one">
          <th scope="row">Measured at</th><td>{Number((clock.measuredHz / 1e6).toPrecision(3))} MHz</td>
        </tr>
      {/if}
    </tbody>
  </table>
{:else}
  <p class="muted">{absence}</p>
{/if}
