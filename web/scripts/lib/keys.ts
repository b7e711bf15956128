const remembered = "platen-shortcuts-off";

/** Hands a page its single keys, unless they are typed in a field or switched off. The handler says whether it used one. */
export function onKey(handle: (key: string, event: KeyboardEvent) => boolean): void {
  const wanted = document.querySelector<HTMLInputElement>("#shortcuts");
  if (!wanted) return;

  wanted.checked = localStorage.getItem(remembered) !== "true";
  wanted.addEventListener("change", () => localStorage.setItem(remembered, String(!wanted.checked)));

  // Capturing comes before the viewer, which has uses of its own for some letters.
  document.addEventListener(
    "keydown",
    (event) => {
      const typing = (event.target as HTMLElement).matches("input:not([type=checkbox]), textarea, select");
      if (typing || !wanted.checked || event.ctrlKey || event.metaKey || event.altKey) return;

      if (handle(event.key.length === 1 ? event.key.toLowerCase() : event.key, event)) {
        event.preventDefault();
        event.stopPropagation();
      }
    },
    { capture: true },
  );
}

/** Returns how many places an arrow moves in a grid, or 0 for any other key. */
export function stride(key: string, grid: Element): number {
  const columns = getComputedStyle(grid).gridTemplateColumns.split(" ").length;

  return { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -columns, ArrowDown: columns }[key] ?? 0;
}
