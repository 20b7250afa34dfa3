// What every page does: send forms without losing what was typed, and say when that fails.
"use strict";

const trouble = document.getElementById("trouble");

function showTrouble(message, { signIn = false } = {}) {
  const note = document.getElementById("trouble-note").content.cloneNode(true);
  note.querySelector("[data-message]").textContent = message;
  note.querySelector("[data-sign-in]").hidden = !signIn;
  // Everything outside an open dialog is inert, so the message goes inside it.
  (document.querySelector("dialog[open]") ?? document.body).append(trouble);
  trouble.replaceChildren(note);
}

document.addEventListener("htmx:configRequest", (event) => {
  event.detail.headers["X-CSRF-Token"] = document.body.dataset.csrf;
});

document.addEventListener("htmx:beforeSwap", ({ detail }) => {
  const { xhr } = detail;
  const isPage = xhr.getResponseHeader("Content-Type")?.startsWith("text/html");
  if (xhr.status < 400 || isPage) {
    trouble.replaceChildren();
    detail.shouldSwap = xhr.status !== 204;
  } else if (xhr.status === 401) {
    showTrouble("You have been signed out. What you typed is still here.", { signIn: true });
  } else {
    showTrouble(xhr.responseText || "The server did not answer. Try again in a moment.");
  }
  detail.isError = false;
});

document.addEventListener("htmx:sendError", () => {
  showTrouble("Skillmix cannot be reached. What you typed is still here: try again in a moment.");
});

document.addEventListener("htmx:afterSettle", ({ detail }) => {
  if (detail.xhr?.status < 400) return;
  const refused = document.querySelector("[aria-invalid=true]") ?? document.querySelector("[data-refused]");
  for (let fold = refused?.closest("details"); fold; fold = fold.parentElement.closest("details")) {
    fold.open = true;
  }
  refused?.focus();
});

// A page that a choice has replaced keeps that choice when it is reloaded. htmx's own history is
// off, as it would store pages in the browser.
document.addEventListener("htmx:afterSwap", ({ detail }) => {
  const isWholePage = detail.requestConfig?.verb === "get" && detail.target.id === "content";
  if (isWholePage && detail.xhr.status < 400) history.replaceState(null, "", detail.xhr.responseURL);
});

document.addEventListener("click", ({ target }) => {
  const toggle = target.closest(".menu-toggle");
  toggle?.setAttribute("aria-expanded", toggle.getAttribute("aria-expanded") === "false");
  if (target.closest("[data-dismiss]")) trouble.replaceChildren();
  if (target.closest("[data-close]")) target.closest("dialog").close();
  const copy = target.closest("[data-copy]");
  if (copy) {
    const source = document.getElementById(copy.dataset.copy);
    source.select();
    navigator.clipboard?.writeText(source.value).then(() => (copy.textContent = "Copied"), () => {});
  }
});

document.addEventListener("close", () => document.body.append(trouble), true);

htmx.onLoad((root) => {
  // On a phone the question fills the screen, and its answer would go unseen below it.
  if (new URLSearchParams(location.search).has("run") && !scrollY && !document.querySelector("[data-refused], [aria-invalid=true]")) {
    root.querySelector(".answer, [hx-trigger*=every]")?.scrollIntoView({ block: "nearest" });
  }
  for (const select of root.querySelectorAll("select[data-local-zone]")) {
    const here = Intl.DateTimeFormat().resolvedOptions().timeZone;
    if ([...select.options].some((option) => option.value === here)) select.value = here;
  }
});
