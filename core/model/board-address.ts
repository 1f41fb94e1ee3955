/** Addresses like `ssh://pi@board:2222/dev/video0`. */

export const isRemote = (address: string): boolean => /^ssh:\/\//i.test(address);
