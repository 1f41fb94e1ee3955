<script lang="ts">
  import type { Finding } from '../../core/model/finding';

  const { faults }: { faults: readonly Finding[] } = $props();
</script>

{#if faults.length > 0}
  <span class="badge" class:error={faults.some(({ severity }) => severity === 'error')}>{faults.length}</span>
{/if}
