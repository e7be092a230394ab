// Dash callbacks as promises: a request goes into one store, and Dash tells us how it ended.
(() => {
  const waiting = new Map();
  const PATIENCE_MS = 120000;
  let tickets = 0;

  class Unreachable extends Error {}

  // A newer call on a channel supersedes the last, whose promise never settles.
  function call(channel, payload) {
    clearTimeout(waiting.get(channel)?.timer);
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => reject(new Unreachable()), PATIENCE_MS);
      waiting.set(channel, { ticket: ++tickets, resolve, reject, timer });
      window.dash_clientside.set_props(`${channel}-request`, { data: { ...payload, ticket: tickets } });
    });
  }

  function settled(callback, result) {
    const channel = /^(\w+)-reply\.data$/.exec(callback.output)?.[1];
    const request = waiting.get(channel);
    if (!request) return;
    const reply = JSON.parse(result.data?.[`${channel}-reply`]?.data ?? "null");
    if (reply?.ticket && reply.ticket !== request.ticket) return;
    waiting.delete(channel);
    clearTimeout(request.timer);
    if (reply) request.resolve(reply);
    // A proxy answers 502 to 504 while the server restarts. Other statuses would only come again.
    else if ([400, 413, 500].includes(result.error?.status)) request.reject(new Error("refused"));
    else request.reject(new Unreachable());
  }

  window.seirqc.transport = { call, settled, Unreachable };
})();
