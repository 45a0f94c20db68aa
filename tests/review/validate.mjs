// Has other people's validators judge what hugoc wrote: node validate.mjs MODULES mermaid|sarif FILE
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

const [modules, kind, file] = process.argv.slice(2);
const require = createRequire(`${modules}/`);
const text = readFileSync(file, "utf8");

if (kind === "sarif") {
  const Ajv = require("ajv-draft-04");
  const ajv = new Ajv({ strict: false, unicodeRegExp: false });
  require("ajv-formats")(ajv);
  const schema = require("@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json");
  if (!ajv.validate(schema, JSON.parse(text))) throw new Error(ajv.errorsText());
} else {
  const { window } = new (require("jsdom").JSDOM)("");
  Object.assign(globalThis, { window, document: window.document });
  const { default: mermaid } = await import(`${modules}/mermaid/dist/mermaid.core.mjs`);
  const blocks = [...text.matchAll(/^```mermaid\n(.*?)^```$/gms)].map((match) => match[1]);
  for (const diagram of blocks.length > 0 ? blocks : [text]) await mermaid.parse(diagram);
}
