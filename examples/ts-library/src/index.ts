export { greet } from './greet.js';
//jeny(function, sorted) export { ${functionName} } from './${function-name}.js';
