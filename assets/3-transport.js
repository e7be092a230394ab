// Dash callbacks as promises: a request goes into one store, and Dash tells us how it ended.
(() => {
  const waiting = new Map();
  const PATIENCE_MS = 60000;

  class Unreachable extends Error {}

  function call(channel, payload) {
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => reject(new Unreachable()), PATIENCE_MS);
      waiting.set(channel, { payload, resolve, reject, timer });
      window.dash_clientside.set_props(`${channel}-request`, { data: payload });
    });
  }

  function settled(callback, result) {
    const channel = /^(\w+)-reply\.data$/.exec(callback.output)?.[1];
    const request = waiting.get(channel);
    if (!request) return;
    waiting.delete(channel);
    clearTimeout(request.timer);
    const reply = result.data?.[`${channel}-reply`]?.data;
    if (reply) request.resolve(JSON.parse(reply));
    // A proxy answers 502 to 504 while the server restarts. Other statuses would only come again.
    else if ([400, 413, 500].includes(result.error?.status)) request.reject(new Error("refused"));
    else request.reject(new Unreachable());
  }

  window.seirqc.transport = { call, settled, Unreachable };
})();
