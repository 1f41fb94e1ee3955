<script lang="ts">
  import { convertCommand, PICTURE_FILE, shellLine } from '../../core/export/tool-commands';
  import { ffmpegCommand } from '../../core/export/tools/ffmpeg';
  import { gstreamerCommand } from '../../core/export/tools/gstreamer';
  import type { CommandMaker } from '../../core/export/tools/tool';
  import type { Reading, ReadingChanges } from '../../core/model/reading';
  import { callWindow } from '../bridge';
  import { notices } from '../window/notices.svelte';
  import { useWorkspace } from '../workspace/context';

  const { reading, changes }: { reading: Reading; changes: ReadingChanges } = $props();
  const { frames, source } = useWorkspace();

  /** For a source that is no file of bare frames. */
  const EXPORTED = 'frame.raw';

  interface Choice {
    readonly name: string;
    readonly command?: string;
    readonly version?: string;
    readonly path: string;
  }

  const file = $derived(!source.isLive && source.opened?.paths.length === 1 ? source.opened.paths[0] : undefined);
  const bareFile = $derived(source.info?.isHeaderless ? file : undefined);
  /** As text, so that the commands are not made again for every frame. */
  const planeSizes = $derived.by(() => {
    const planes = frames.steady?.frame.planes ?? [];
    return JSON.stringify(planes.length > 1 ? planes.map(({ payload }) => payload) : []);
  });

  function ownChoice(): Choice {
    const stated = Object.entries(reading).filter(([key, value]) => value !== 0 || key === 'shift' || key in changes);
    const path = file ?? EXPORTED;
    return { name: 'planescope', path, command: convertCommand(path, Object.fromEntries(stated)) };
  }

  function toolChoice(name: string, make: CommandMaker): Choice {
    const path = bareFile ?? EXPORTED;
    try {
      const made = make(path, bareFile ? reading : { ...reading, skip: undefined }, JSON.parse(planeSizes) as number[]);
      return { name, path, command: made && shellLine(made.words), version: made?.version };
    } catch {
      // The reading is impossible, and the stage says why.
      return { name, path };
    }
  }

  const choices = $derived([
    ownChoice(),
    toolChoice('ffmpeg', ffmpegCommand),
    toolChoice('GStreamer', gstreamerCommand),
  ]);

  async function copy({ name, command = '', version, path }: Choice): Promise<void> {
    await callWindow('copy', command);
    const sentences = [
      `Copied a command that saves the first frame as ${PICTURE_FILE}.`,
      version && `It needs ${name} ${version} or later.`,
      path === EXPORTED && `Export this frame's raw bytes as ${EXPORTED} first.`,
    ];
    notices.say({ text: sentences.filter(Boolean).join(' ') });
  }
</script>

<h3>Copy as a command</h3>
<div class="row wrap">
  {#each choices as choice (choice.name)}
    <button
      disabled={!choice.command}
      title={choice.command ?? `${choice.name} cannot give this picture`}
      onclick={() => notices.attempt(() => copy(choice))}
    >
      {choice.name}{choice.version && ` ${choice.version}+`}
    </button>
  {/each}
</div>
