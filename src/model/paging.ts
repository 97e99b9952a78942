export interface Paging {
  /** From 1. */
  page: number;
  size: number;
}

export const pageOf = <T>(items: readonly T[], { page, size }: Paging): T[] =>
  items.slice((page - 1) * size, page * size);

export function inBatches<T>(items: readonly T[], size: number): T[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, index) =>
    pageOf(items, { page: index + 1, size }),
  );
}
