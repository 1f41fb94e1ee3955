import koffi from 'koffi';

/** Whether the system has a shared library. Nothing in it is called. */
export function canLoad(file: string): boolean {
  try {
    koffi.load(file);
    return true;
  } catch {
    return false;
  }
}
