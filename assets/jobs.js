// Long work behind a progress bar: one at a time, and always cancellable.
(() => {
  const app = window.seirqc;
  let current = null;

  // Starts a task, cancelling any other. `report` takes a share done, or nothing if that is unknown.
  function begin(label) {
    current?.end();
    const panel = document.getElementById("job");
    const [text, bar, cancel] = panel.children;
    const controller = new AbortController();
    const task = {
      signal: controller.signal,
      report(share, newLabel = label) {
        if (current !== task) return;
        text.textContent = bar.ariaLabel = app.messages.text(newLabel);
        if (share === undefined) bar.removeAttribute("value");
        else bar.value = share;
      },
      end() {
        controller.abort();
        if (current !== task) return;
        current = null;
        panel.hidden = true;
      },
    };
    current = task;
    cancel.textContent = app.messages.text("cancel");
    cancel.onclick = task.end;
    task.report();
    panel.hidden = false;
    return task;
  }

  async function run({ name, ...first }) {
    const task = begin("working");
    // What was typed a moment ago has to be part of the job.
    while (app.session.state.queue.length > 0 && !task.signal.aborted) await app.transport.pause(25);
    const request = app.session.request();
    for (let step = first; step && !task.signal.aborted; ) {
      const reply = await app.transport.call("job", { ...request, actions: [{ ...step, do: name }] });
      if (!reply) {
        task.report(undefined, "waiting");
        await app.transport.beforeRetrying();
        continue;
      }
      if (task.signal.aborted) return;
      if (reply.refused) app.session.send({ do: "report_failure", text: reply.refused });
      if (reply.result) app.session.send(reply.result);
      task.report(reply.progress);
      step = reply.next;
    }
    task.end();
  }

  app.jobs = { begin, run };
})();
