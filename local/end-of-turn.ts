/**
 * Gathers what one turn of the event loop has to write, and hands it over together. A write that must wake its reader
 * costs about as much as a whole cached request, and of several in a row only the first has to.
 */
export function atEndOfTurn<Item>(flush: (items: Item[]) => void): (item: Item) => void {
  const items: Item[] = [];
  return (item) => {
    if (items.push(item) === 1) setImmediate(() => flush(items.splice(0)));
  };
}
