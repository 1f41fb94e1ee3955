/** Things that are lent to one user at a time, in rotation. */
export class Pool<Item extends object> {
  private readonly idle: Item[] = [];
  private readonly waiting: ((item: Item) => void)[] = [];

  take(): Promise<Item> {
    const item = this.idle.shift();
    return item ? Promise.resolve(item) : new Promise((resolve) => this.waiting.push(resolve));
  }

  give(item: Item): void {
    const resolve = this.waiting.shift();
    if (resolve) resolve(item);
    else this.idle.push(item);
  }
}
