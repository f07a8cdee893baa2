// The user's key. It stays in this browser, and travels only in a header.

const NAME = "bluecrab-key";
const element = (id) => document.getElementById(id);
// Read once, so that a key given in another tab never acts for the page in this one.
let key = sessionStorage.getItem(NAME) ?? localStorage.getItem(NAME);
let asking = null;

export function currentKey() {
  return key;
}

/**
 * Resolves once there is another key to try. Calls that are refused together share one dialog.
 * The new key may be another team's, so a page that `wasShown` is started afresh instead.
 */
export async function replaceKey(refused, wasShown) {
  if (key === refused) await (asking ??= ask(refused, wasShown));
}

async function ask(refused, wasShown) {
  forget();
  if (wasShown) document.querySelector("main").remove();
  document.title = "bluecrab";
  const dialog = element("key-dialog");
  element("key-refused").hidden = !refused;
  dialog.showModal();
  await new Promise((resolve) => dialog.addEventListener("close", resolve, { once: true }));
  const typed = element("key").value.trim();
  (element("remember").checked ? localStorage : sessionStorage).setItem(NAME, typed);
  element("key").value = "";
  if (wasShown) await new Promise(() => location.reload());
  element("forget-key").hidden = false;
  [key, asking] = [typed, null];
}

function forget() {
  sessionStorage.removeItem(NAME);
  localStorage.removeItem(NAME);
}

element("forget-key").hidden = !key;
element("forget-key").addEventListener("click", () => {
  forget();
  location.reload();
});
