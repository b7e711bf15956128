/** Files by their paths, which start with the folder that was chosen or dropped. */
export type Chosen = Map<string, File>;

export function picked(input: HTMLInputElement): Chosen {
  return new Map([...(input.files ?? [])].map((file) => [file.webkitRelativePath || file.name, file]));
}

export async function dropped(transfer: DataTransfer): Promise<Chosen> {
  const chosen: Chosen = new Map();

  // The browser forgets the items at the first await.
  const items = [...transfer.items].map((item) => ({ entry: item.webkitGetAsEntry(), file: item.getAsFile() }));

  for (const { entry, file } of items) {
    if (entry) await walk(entry, chosen);
    else if (file) chosen.set(file.name, file);
  }

  return chosen;
}

async function walk(entry: FileSystemEntry, chosen: Chosen): Promise<void> {
  if (entry.isFile) {
    chosen.set(
      entry.fullPath.slice(1),
      await new Promise<File>((ok, fail) => (entry as FileSystemFileEntry).file(ok, fail)),
    );

    return;
  }

  // A folder is read a hundred entries at a time.
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const more = () => new Promise<FileSystemEntry[]>((ok, fail) => reader.readEntries(ok, fail));

  for (let some = await more(); some.length > 0; some = await more()) {
    for (const child of some) await walk(child, chosen);
  }
}

/** Returns the one folder that holds all the files, if there is one. */
export function folderOf(chosen: Chosen): string | undefined {
  const paths = [...chosen.keys()];
  const top = paths[0]?.split("/")[0];

  return paths.every((path) => path.startsWith(`${top}/`)) ? top : undefined;
}
