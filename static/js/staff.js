// Printing the slips of invitations.
"use strict";

document.addEventListener("click", ({ target }) => {
  if (target.closest("[data-print]")) print();
});
