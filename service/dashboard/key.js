// The user's key. It stays in this browser, and travels only in a header.

const NAME = "bluecrab-key";
const element = (id) => document.getElementById(id);
let asking = null;

export function currentKey() {
  return sessionStorage.getItem(NAME) ?? localStorage.getItem(NAME);
}

/** Resolves once there is another key to try. Calls that are refused together share one dialog. */
export async function replaceKey(refused) {
  if (currentKey() === refused) await (asking ??= ask(refused));
}

async function ask(refused) {
  forget();
  const dialog = element("key-dialog");
  element("key-refused").hidden = !refused;
  dialog.showModal();
  await new Promise((resolve) => dialog.addEventListener("close", resolve, { once: true }));
  (element("remember").checked ? localStorage : sessionStorage)
    .setItem(NAME, element("key").value.trim());
  element("key").value = "";
  element("forget-key").hidden = false;
  asking = null;
}

function forget() {
  sessionStorage.removeItem(NAME);
  localStorage.removeItem(NAME);
}

element("forget-key").hidden = !currentKey();
element("forget-key").addEventListener("click", () => {
  forget();
  location.reload();
});
