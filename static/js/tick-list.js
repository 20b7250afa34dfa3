// Finding a name in a long list of checkboxes, and ticking all that are shown.
"use strict";

const ticksBeside = (control) => control.closest(".tick-list").querySelectorAll(".form-check");

document.addEventListener("input", ({ target }) => {
  if (!target.matches("[data-find]")) return;
  const wanted = target.value.trim().toLocaleLowerCase();
  for (const tick of ticksBeside(target)) {
    tick.hidden = !tick.textContent.toLocaleLowerCase().includes(wanted);
  }
});

// Enter in the search box must not send the form around it.
document.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && event.target.matches("[data-find]")) event.preventDefault();
});

document.addEventListener("click", ({ target }) => {
  if (!target.matches("[data-tick-all]")) return;
  for (const tick of ticksBeside(target)) tick.control.checked ||= !tick.hidden;
});
