// Long work behind a progress bar: one at a time, and always cancellable.
(() => {
  let current, job;

  const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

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

  async function start({ name, ...first }) {
    const task = begin("working");
    // What was typed a moment ago has to be part of the job.
    while (app.session.state.queue.length > 0) await pause(25);
    if (task.signal.aborted) return;
    job = { task, name, request: app.session.request(), step: first };
    takeStep();
  }

  // Dash drops the reply to an earlier step, so a cancelled job cannot answer for the next.
  function takeStep() {
    if (!job.task.signal.aborted) app.set_props("job-request", { data: { ...job.request, actions: [{ ...job.step, do: job.name }] } });
  }

  function advance({ later, refused, result, progress, next }) {
    if (job.task.signal.aborted) return;
    job.task.report(progress, later && "waiting");
    if (later) return void setTimeout(takeStep, 1500);
    if (refused || result) app.session.send(result ?? { do: "report_failure", text: refused });
    job.step = next;
    if (next) takeStep();
    else job.task.end();
  }

  app.jobs = { begin, start, advance, pause };
})();
