// The command that makes a job again.

import { withQuery } from "../api.js";
import { currentKey } from "../key.js";

const quoted = (text) => `'${text.replaceAll("'", "'\\''")}'`;

/** For a POSIX shell. The body is a quoted here-document: nothing in it is expanded or too long. */
export function curlCommand({ model, label }, request) {
  const address = new URL(withQuery(`v1/models/${model}/jobs`, { label }), location.href);
  const words = [
    `curl ${quoted(address.href)}`,
    currentKey() && '-H "Authorization: Bearer $BLUECRAB_API_KEY"',
    "-H 'Content-Type: application/json' --data-binary @- <<'JSON'",
  ];
  return `${words.filter(Boolean).join(" \\\n  ")}\n${JSON.stringify(request, null, 2)}\nJSON\n`;
}
