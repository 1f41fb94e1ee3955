import './window/first-crew';
import '@fontsource-variable/inter/index.css';
import '@fontsource-variable/jetbrains-mono/index.css';
import 'uplot/dist/uPlot.min.css';
import './theme.css';
import { mount } from 'svelte';
import App from './App.svelte';
import { checkNeeds, explainFailedStart } from './window/cannot-start';
import { start } from './window/start';

try {
  checkNeeds();
  await start();
  mount(App, { target: document.body });
} catch (error) {
  explainFailedStart(error);
}
