// Every page works without this script. It adds, by data attribute:
//   data-live     a part of the page that refreshes until the work behind it ends
//   data-instant  a GET form that applies each change without leaving the page
//   data-upload   a form with drag and drop and a progress bar
"use strict";

const parse = (html) => new DOMParser().parseFromString(html, "text/html");
const pause = (milliseconds) => new Promise((wake) => setTimeout(wake, milliseconds));

// prepare hides the buttons that only a browser without script needs.
function prepare() {
  for (const button of document.querySelectorAll("[data-instant] button")) button.hidden = true;
}

function showMain(page) {
  document.querySelector("main").replaceWith(page.querySelector("main"));
  document.title = page.title;
  prepare();
}

// follow refreshes the live part, and reloads the page once it has none.
async function follow() {
  for (;;) {
    await pause(1000);
    if (document.hidden || !document.querySelector("[data-live]")) continue;
    let page;
    try {
      page = parse(await (await fetch(location.href)).text());
    } catch {
      await pause(4000); // the server may be restarting
      continue;
    }
    const fresh = page.querySelector("[data-live]");
    if (!fresh) return location.reload();
    const shown = document.querySelector("[data-live]");
    if (shown && !shown.isEqualNode(fresh)) shown.replaceWith(fresh);
  }
}

// apply shows the page that a form asks for, with the changed control still
// focused and at the same place on the screen.
let latestChange = 0;
async function apply(control) {
  const change = ++latestChange;
  const address = new URL(control.form.action);
  address.search = new URLSearchParams([...new FormData(control.form)].filter(([, value]) => value !== ""));
  try {
    const reply = await fetch(address);
    const page = parse(await reply.text());
    if (change !== latestChange) return;
    if (!page.getElementById(control.id)) return location.assign(address);
    const top = control.getBoundingClientRect().top;
    showMain(page);
    history.replaceState(null, "", address);
    const twin = document.getElementById(control.id);
    twin.focus({ preventScroll: true });
    scrollBy(0, twin.getBoundingClientRect().top - top);
  } catch {
    location.assign(address);
  }
}

// upload posts a form and follows a redirect. Of a page that comes back it takes
// only the parts marked data-answer and data-echo, so that the files stay chosen.
function upload(form, submitter) {
  const progress = form.querySelector("progress");
  const status = form.querySelector("[role=status]");
  const request = new XMLHttpRequest();
  const setBusy = (busy, message) => {
    form.setAttribute("aria-busy", busy);
    progress.hidden = !busy;
    status.textContent = message;
  };
  request.upload.onprogress = (event) => (progress.value = event.loaded / event.total);
  request.upload.onload = () => setBusy(true, "Reading the records…");
  request.onerror = () => setBusy(false, "The upload was cut off. Check that the server is running and the file is not too large, then try again.");
  request.onload = () => {
    setBusy(false, "");
    if (new URL(request.responseURL).pathname !== new URL(form.action).pathname) return location.assign(request.responseURL);
    const page = parse(request.responseText);
    const answer = page.querySelector("[data-answer]");
    if (!answer) return showMain(page);
    for (const part of page.querySelectorAll("[data-answer], [data-echo]")) document.getElementById(part.id).replaceWith(part);
    answer.scrollIntoView({ block: answer.offsetHeight > innerHeight ? "start" : "nearest" });
  };
  progress.value = 0;
  setBusy(true, "Sending…");
  request.open("POST", form.action);
  request.send(new FormData(form, submitter));
}

document.addEventListener("submit", (event) => {
  const form = event.target;
  if (form.dataset.confirm && !confirm(form.dataset.confirm)) return event.preventDefault();
  if (!form.hasAttribute("data-upload") || event.submitter?.hasAttribute("data-download")) return;
  event.preventDefault();
  if (form.getAttribute("aria-busy") !== "true") upload(form, event.submitter);
});

document.addEventListener("change", ({ target }) => {
  if (target.form?.hasAttribute("data-instant")) apply(target);
  // What was said of the previous files does not hold for these.
  if (target.type === "file" && target.form.hasAttribute("data-upload")) document.querySelector("[data-answer]").replaceChildren();
});

document.addEventListener("input", ({ target }) => {
  if (target.type === "range") target.form.querySelector("output").value = target.value;
});

for (const type of ["dragover", "dragleave", "drop"]) {
  document.addEventListener(type, (event) => {
    const zone = event.target.closest?.(".drop");
    if (!zone) return;
    event.preventDefault();
    zone.classList.toggle("over", type === "dragover");
    if (type !== "drop" || event.dataTransfer.files.length === 0) return;
    const input = zone.querySelector("input");
    input.files = event.dataTransfer.files;
    input.dispatchEvent(new Event("change", { bubbles: true }));
    input.form.requestSubmit();
  });
}

prepare();
follow();
