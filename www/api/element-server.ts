// What `fieldroute/element` is on a server. The tag is rendered empty there, and defined in the browser.
export {};
