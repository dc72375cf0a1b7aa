export const COLOURS = { truth: '#ffffff', decoded: '#ff7a3d', outline: '#b9c6e8' };
export const STATE_COLOURS = ['#9b5bb3', '#2b7fd0', '#2e9e62'];
