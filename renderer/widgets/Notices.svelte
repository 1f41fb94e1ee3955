<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import { notices } from '../window/notices.svelte';
</script>

<div class="notices column" aria-live="polite">
  {#each notices.list as notice (notice)}
    <div class="floating row" role={notice.isError ? 'alert' : 'status'}>
      <p class="grow" class:error={notice.isError}>{notice.text}</p>
      {#if notice.offer}<button
          onclick={() => {
            notices.dismiss(notice);
            notice.offer?.run();
          }}
        >
          {notice.offer.label}
        </button>{/if}
      <button class="quiet icon" aria-label="Dismiss" onclick={() => notices.dismiss(notice)}><X size={14} /></button>
    </div>
  {/each}
</div>

<style>
  .notices {
    position: absolute;
    z-index: 5;
    right: 12px;
    bottom: 12px;
    gap: 6px;
    max-width: min(520px, 90%);
  }
  .floating {
    padding: 6px 6px 6px 12px;
  }
</style>
