/** Has the browser keep what lies at `href`, as a file. */
export function follow(name: string, href: string): void {
  Object.assign(document.createElement("a"), { href, download: name }).click();
}

/** Hands `text` to the browser as a file to keep. */
export function download(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  follow(name, href);
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}
