// The few messages that must show without the server.
(() => {
  let toastTimer, variant;

  function preferredLanguages() {
    return [app.storage.read("localStorage", "language"), ...navigator.languages].filter(Boolean).slice(0, 20);
  }

  function language() {
    const base = (tag) => tag.split("-")[0].toLowerCase();
    const spoken = Object.keys(seirqc.languages);
    const matches = preferredLanguages().map((tag) => spoken.find((ours) => base(ours) === base(tag)));
    return matches.find(Boolean) ?? "en";
  }

  const text = (key, values = {}) =>
    seirqc.languages[language()].messages[key].replace(/\{(\w+)\}/g, (_match, name) => values[name]);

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

  function follow(receipt) {
    // Setting it, even to the same value, has the browser work out every style again.
    if (document.documentElement.lang !== receipt.language) document.documentElement.lang = receipt.language;
    [document.title, variant] = [receipt.title ?? "seirqc", receipt.variant];
  }

  app.messages = { preferredLanguages, text, toast, setOffline, follow, format: () => seirqc.languages[variant].format };
})();
