// Calls the server's Dash callbacks. Going past Dash's renderer saves several passes over every
// component per call, and tells a server that is down from one that refused.
(() => {
  const PATIENCE_MS = 120000;
  // A proxy answers 502 to 504 while the server restarts. These would only come again.
  const REFUSALS = [400, 413, 500];

  function envelope(channel, value) {
    return JSON.stringify({
      output: `${channel}-reply.data`,
      outputs: { id: `${channel}-reply`, property: "data" },
      inputs: [{ id: `${channel}-request`, property: "data", value }],
      changedPropIds: [`${channel}-request.data`],
    });
  }

  // Resolves with the reply, or with null if the server cannot be reached.
  async function call(channel, payload) {
    try {
      const response = await fetch("/_dash-update-component", {
        method: "POST",
        headers: { "Content-Type": "application/json" },
        body: envelope(channel, payload),
        signal: AbortSignal.timeout(PATIENCE_MS),
      });
      if (REFUSALS.includes(response.status)) return { refused: window.seirqc.messages.text("failed") };
      return JSON.parse((await response.json()).response[`${channel}-reply`].data);
    } catch {
      return null;
    }
  }

  const isUp = () => fetch("/healthz").then(({ ok }) => ok, () => false);
  const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

  window.seirqc.transport = { call, isUp, pause, beforeRetrying: () => pause(1500) };
})();
