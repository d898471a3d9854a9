/** Copying and saving. The editor does both for the page, and a browser needs no help. */
export const EXPORTS = String.raw`
async function copy(text) {
  if (host) host.postMessage({ type: 'copy', text });
  else await navigator.clipboard.writeText(text);
}

function save(fileName, text) {
  // Without a byte-order mark, Excel reads a CSV file in the local code page.
  if (fileName.endsWith('.csv') && /[^\x00-\x7f]/.test(text)) text = '\ufeff' + text;
  if (host) return host.postMessage({ type: 'save', fileName, text });
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([text], { type: 'application/octet-stream' }));
  link.download = fileName;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

async function exportFrom(button) {
  const bar = button.closest('.exports');
  const { fileName, texts } = JSON.parse(bar.querySelector('script').textContent);
  const { action, format } = button.dataset;
  if (action === 'save') return save(fileName + '.' + format, texts[format]);
  const status = bar.querySelector('[role=status]');
  status.textContent = await copy(texts[format]).then(() => 'Copied', () => 'The browser refused to copy. Save it instead.');
  setTimeout(() => { status.textContent = ''; }, 3000);
}

actions.copy = actions.save = exportFrom;
`;
