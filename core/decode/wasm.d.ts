/** An AssemblyScript file, compiled by build/assemblyscript.js. */
declare module '*?wasm' {
  const base64: string;
  export default base64;
}
