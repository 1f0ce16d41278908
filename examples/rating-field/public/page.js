// The host page knows nothing of the widget: it reads and disables its form as it would any other.
const form = document.querySelector("#review");

form.addEventListener("submit", (event) => {
  event.preventDefault();
  document.querySelector("#sent").value = `Sent ${new URLSearchParams(new FormData(form))}`;
});

const lock = document.querySelector("#lock");
const followLock = () => {
  document.querySelector("#fields").disabled = lock.checked;
};
lock.addEventListener("change", followLock);
// After Back, the browser ticks the box again with no `change` event.
addEventListener("pageshow", followLock);
