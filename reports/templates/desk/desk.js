// Dropping files anywhere on the inbox uploads them. Without scripts, the form works as it stands.
const form = document.querySelector("form.drop");
if (form) {
  const input = form.querySelector("input[type=file]");
  const status = form.querySelector("[role=status]");
  const send = () => {
    const megabytes = [...input.files].reduce((sum, file) => sum + file.size, 0) / 2 ** 20;
    if (megabytes > Number(form.dataset.megabytes)) {
      status.textContent = `That is more than the limit of ${form.dataset.megabytes} MB. Send fewer at a time.`;
    } else if (input.files.length) {
      status.textContent = "Reading…";
      form.submit();
    }
  };
  document.documentElement.classList.add("scripted");
  input.addEventListener("change", send);
  document.addEventListener("dragleave", () => form.classList.remove("over"));
  document.addEventListener("dragover", (event) => {
    event.preventDefault();
    form.classList.add("over");
  });
  document.addEventListener("drop", (event) => {
    event.preventDefault();
    form.classList.remove("over");
    input.files = event.dataTransfer.files;
    send();
  });
}
// A button that needs a note asks for it in place. Without scripts, the server refuses and says why.
document.addEventListener("click", ({ target }) => {
  const note = target.closest("button")?.form?.elements.note;
  if (note && note.form.querySelector("[data-needs-note]")) note.required = "needsNote" in target.dataset;
});

// For browsers in which the style sheet cannot print what is folded.
window.addEventListener("beforeprint", () => {
  for (const folded of document.querySelectorAll("details.open-in-print")) folded.open = true;
});
