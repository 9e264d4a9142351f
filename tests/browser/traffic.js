// Sets `window.awaitingServer` from the moment that a page asks for a run until that run has ended.
// Streamlit's own state says nothing until the server has answered, which a busy one does late.
(() => {
  // Field numbers in Streamlit's protobuf messages.
  const RERUN = 11, FRAGMENT = 5, AUTOMATIC = 6, NEW_RUN = 4, FINISHED = 6;
  const FOR_ANOTHER_RUN = 2;

  function fields(bytes) {
    const found = new Map();
    let at = 0;
    const number = () => {
      let value = 0;
      for (let scale = 1; ; scale *= 128) {
        value += (bytes[at] & 127) * scale;
        if (!(bytes[at++] & 128)) return value;
      }
    };
    while (at < bytes.length) {
      const tag = number(), value = number();
      found.set(tag >> 3, (tag & 7) === 2 ? bytes.subarray(at, (at += value)) : value);
    }
    return found;
  }

  let asked = false, running = false;
  Object.defineProperty(window, "awaitingServer", { get: () => asked || running });

  window.WebSocket = class extends WebSocket {
    constructor(...options) {
      super(...options);
      window.streamlitSocket = this;
      this.runsEnded = 0;
      asked = running = false;
      this.addEventListener("message", ({ data }) => {
        const message = fields(new Uint8Array(data));
        if (message.has(NEW_RUN)) [asked, running] = [false, true];
        if (!message.has(FINISHED)) return;
        running = message.get(FINISHED) === FOR_ANOTHER_RUN;
        if (!running) this.runsEnded++;
      });
    }

    send(data) {
      const rerun = fields(data).get(RERUN), request = rerun && fields(rerun);
      // The server ignores a fragment that the run in progress removes.
      const mayBeIgnored = request?.get(FRAGMENT)?.length && (running || request.get(AUTOMATIC));
      if (request && !mayBeIgnored) asked = true;
      super.send(data);
    }
  };
})();
