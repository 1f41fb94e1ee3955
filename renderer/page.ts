import '@fontsource-variable/inter/index.css';
import '@fontsource-variable/jetbrains-mono/index.css';
import 'uplot/dist/uPlot.min.css';
import './theme.css';
import { mount } from 'svelte';
import App from './App.svelte';
import { start } from './window/start';

await start();
mount(App, { target: document.body });
