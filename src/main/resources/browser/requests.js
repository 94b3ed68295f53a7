// Runs before each page's own scripts, and counts its requests that are under way.
(() => {
  const count = { pending: 0 };
  Object.defineProperty(window, Symbol.for("tenon.requests"), { value: count });
  const fetch = window.fetch;
  window.fetch = async (...parts) => {
    count.pending++;
    try {
      return await fetch(...parts);
    } finally {
      count.pending--;
    }
  };
  const send = XMLHttpRequest.prototype.send;
  XMLHttpRequest.prototype.send = function (...parts) {
    send.apply(this, parts);
    if (this.readyState !== XMLHttpRequest.DONE) {
      count.pending++;
      this.addEventListener("loadend", () => count.pending--, { once: true });
    }
  };
})();
