// Calls to the server, and the one way in which elements are made: users' text only ever becomes text nodes.

export function call(method, address, body = null, onProgress = null) {
  return new Promise((resolve, reject) => {
    // Unlike fetch, this tells how much of an upload has gone.
    const request = new XMLHttpRequest();
    request.open(method, address);
    request.responseType = "json";
    if (onProgress) request.upload.onprogress = (event) => onProgress(event.loaded / event.total);
    request.onerror = () => reject(new Error("The server does not answer."));
    request.onload = () => {
      if (request.status === 401) location.reload();
      if (request.status < 300) resolve(request.response);
      else reject(new Error(request.response?.detail ?? `The server answered ${request.status}.`));
    };
    request.send(body);
  });
}

export function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children.filter(Boolean));
  return element;
}

export const byId = (id) => document.getElementById(id);

export function say(id, text) {
  if (byId(id).textContent !== text) Object.assign(byId(id), { textContent: text, hidden: !text });
}
