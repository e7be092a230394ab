// The few messages that must show without the server.
(() => {
  const app = window.seirqc;
  let toastTimer;

  function preferredLanguages() {
    return [app.storage.read("localStorage", "language"), ...navigator.languages].filter(Boolean).slice(0, 20);
  }

  function language() {
    const base = (tag) => tag.split("-")[0].toLowerCase();
    const spoken = Object.keys(app.languages);
    const matches = preferredLanguages().map((tag) => spoken.find((ours) => base(ours) === base(tag)));
    return matches.find(Boolean) ?? "en";
  }

  const text = (key, values = {}) =>
    app.languages[language()].messages[key].replace(/\{(\w+)\}/g, (_match, name) => values[name]);

  function toast(message) {
    const element = document.getElementById("toast");
    element.textContent = message;
    clearTimeout(toastTimer);
    toastTimer = setTimeout(() => (element.textContent = ""), 6000);
  }

  function setOffline(offline) {
    const banner = document.getElementById("connection");
    if (offline !== Boolean(banner.textContent)) banner.textContent = offline ? text("offline") : "";
    document.body.classList.toggle("offline", offline);
  }

  app.messages = { preferredLanguages, language, text, toast, setOffline };
})();
