/** The parts of the page that the first picture does not need. later.svelte.ts loads them. */
export { default as Dialogs } from '../dialogs/Dialogs.svelte';
export { default as MeasureView } from '../measure/MeasureView.svelte';
export { default as HistogramPanel } from '../panels/HistogramPanel.svelte';
export { default as PanelTabs } from '../panels/PanelTabs.svelte';
export { default as PipelineView } from '../pipeline/PipelineView.svelte';
export { default as StageTools } from '../stage/StageTools.svelte';
export { default as UnknownFile } from '../stage/UnknownFile.svelte';
export { default as UsbSheet } from '../usb/UsbSheet.svelte';
export { default as ModePickers } from './ModePickers.svelte';
