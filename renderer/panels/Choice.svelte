<script lang="ts" generics="Key extends keyof Reading">
  import type { Reading } from '../../core/model/reading';
  import { useWorkspace } from '../workspace/context';

  const { readings } = useWorkspace();

  interface Props {
    label: string;
    key: Key;
    value: Reading[Key];
    choices: readonly (readonly [Reading[Key], string])[];
    differing: readonly string[];
  }

  const { label, key, value, choices, differing }: Props = $props();
</script>

<label>
  <span>{label}</span>
  <select
    aria-label={label}
    class:changed={differing.includes(key)}
    bind:value={() => value, (chosen) => readings.edit({ [key]: chosen })}
  >
    {#each choices as [choice, text] (choice)}<option value={choice}>{text}</option>{/each}
  </select>
</label>
