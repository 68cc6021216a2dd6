/* A library that was linked to Mesa's OSMesa, and that draws on a thread which Python has never seen. */

#include <pthread.h>
#include <stddef.h>

void *OSMesaCreateContext(unsigned format, void *share);
unsigned char OSMesaMakeCurrent(void *context, void *pixels, unsigned type, int width, int height);
void OSMesaDestroyContext(void *context);
void glColor3ub(unsigned char red, unsigned char green, unsigned char blue);
void glRectf(float left, float bottom, float right, float top);
void glFinish(void);

enum { GL_RGBA = 0x1908, GL_UNSIGNED_BYTE = 0x1401 };

static void *work(void *pixels) {
    void *context = OSMesaCreateContext(GL_RGBA, NULL);
    OSMesaMakeCurrent(context, pixels, GL_UNSIGNED_BYTE, 2, 1);
    glColor3ub(10, 20, 30);
    glRectf(0, -1, 1, 1);
    glFinish();
    OSMesaDestroyContext(context);
    return NULL;
}

void draw(void *pixels) {
    pthread_t thread;
    pthread_create(&thread, NULL, work, pixels);
    pthread_join(thread, NULL);
}
