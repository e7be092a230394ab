// Each script adds its functions to Dash's clientside namespace, which it calls `app`.
var app = (window.dash_clientside ??= {});
