// Files of pictures, which the browser decodes and encodes.

function penOf(width: number, height: number): CanvasRenderingContext2D {
  const pen = Object.assign(document.createElement("canvas"), { width, height }).getContext("2d");
  if (!pen) throw new Error("this browser cannot draw on a canvas");
  return pen;
}

/** Through an image element, which reads SVG too. A page's policy allows only `data:` addresses. */
export async function decoded(file: Blob): Promise<ImageData> {
  const reader = new FileReader();
  await new Promise((resolve) => {
    reader.onloadend = resolve;
    reader.readAsDataURL(file);
  });
  const image = Object.assign(new Image(), { src: reader.result });
  await image.decode();
  const pen = penOf(image.naturalWidth, image.naturalHeight);
  pen.drawImage(image, 0, 0);
  return pen.getImageData(0, 0, image.naturalWidth, image.naturalHeight);
}

export async function pngOf(width: number, rgba: Uint8Array): Promise<Blob> {
  const pixels = new ImageData(new Uint8ClampedArray(rgba), width);
  const pen = penOf(width, pixels.height);
  pen.putImageData(pixels, 0, 0);
  const png = await new Promise<Blob | null>((resolve) => {
    pen.canvas.toBlob(resolve);
  });
  if (!png) throw new Error("the picture is too large for this browser");
  return png;
}

export function download(name: string, file: Blob): void {
  const href = URL.createObjectURL(file);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => {
    URL.revokeObjectURL(href);
  }, 60_000);
}
