/** What Electron starts. */
import { loadWithCache } from './code-cache';

loadWithCache('window');
